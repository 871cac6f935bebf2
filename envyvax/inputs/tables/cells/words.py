"""The words that tables use for totals, sexes, units and kinds of column, in many languages.

A *vocabulary* is a set of folded words: without case or accents. `words` splits a text into such
words, so that `words(title) & AGE` asks whether a title speaks of ages.

No word is added for the sake of one publisher's file, which a layout reads instead.
"""

import re
from collections.abc import Set
from functools import lru_cache

from envyvax.basics.age_labels import fold
from envyvax.inputs.tables.cells.numbers import is_missing


def _vocabulary(text: str) -> frozenset[str]:
    """Each word as written, and as a bad encoding leaves it."""
    return frozenset(fold(text + " " + re.sub("[À-ÿ]", "\ufffd", text)).split())


# Totals. Those of SUM can mean nothing else, whereas "all" and "both" can.
SUM = _vocabulary("""total totals totale totales totali totaux totaal totalt totais tot subtotal
    sum summe zwischensumme suma somme gesamt insgesamt zusammen ensemble ogółem razem celkem spolu
    yhteensä összesen toplam jumlah ukupno kokku всего итого всього σύνολο المجموع 総数 合計 計 总计
    合计 總計 男女計 계 합계 총계 전체""")
TOTAL = SUM | _vocabulary("""all both overall tous toutes tout todas todos ambos ambas tutte tutti
    alle alla beide båda begge alt everyone все оба t tl btsx""")

# Sexes.
MALE = _vocabulary("""male males men man boys homme hommes masculin hombre hombres varones homens
    homem masculino maschi uomini männer männlich mannen män menn mænd miehet mężczyźni muži férfi
    erkek laki мужчины чоловіки άρρενες ذكور 男 男性 남 남자 m h mle""")
FEMALE = _vocabulary("""female females women woman girls femme femmes féminin mujer mujeres mulher
    mulheres feminino femenino femmine donne frauen weiblich vrouwen kvinnor kvinner kvinder naiset
    kobiety ženy kadın perempuan женщины жінки θήλεις إناث 女 女性 여 여자 f w v k fmle""")
SEXES = MALE | FEMALE
OTHER_SEX = _vocabulary("other others diverse divers nonbinary non binary x intersex unknown u")
SEX = _vocabulary("""sex sexes gender genders sexe sexo sexos sesso geschlecht geschlechter geslacht
    kön kjønn køn sukupuoli płeć pohlaví cinsiyet пол пола 性別 性别 男女別 성별""")

# People and their groups.
AGE = _vocabulary("""age ages agegroup ageband agegrp edad edades idade idades etária etario età
    alter altersgruppe altersgruppen altersjahre leeftijd leeftijdsgroep ålder alder ikä wiek věk
    életkor yaş umur usia возраст вік ηλικία العمر 年齢 年龄 연령 나이""")
GROUP = _vocabulary("""group groups grp band bands bracket range cohort category priority label
    groupe tranche classe grupo grupos faixa gruppo fascia gruppe groep grupa""")
PEOPLE = _vocabulary("""population pop people persons person residents resident inhabitants number
    count no n nb nombre personnes habitants población personas habitantes número população pessoas
    popolazione persone bevölkerung einwohner personen anzahl bevolking aantal antal befolkning
    ludność население 人口 総人口 estimate""")
POPULATION = _vocabulary("""pop population inhabitants habitants einwohner bevölkerung población
    popolazione população befolkning bevolking inwoners""")

# Small words, and the rows and columns that stand beside counts.
REST = _vocabulary("general geral rest other others remaining")
LINK = _vocabulary("of the and in grand d de des du le les la las los et y e en i général geral")
VALUE = _vocabulary("value obs valor valeur valore wert waarde")
UNKNOWN = _vocabulary("""unknown unk stated unspecified specified missing inconnu desconocida consta
    especificado ignorada unbekannt onbekend ukjent okänd 不詳 年齢不詳""")
OF_WHICH = _vocabulary("which whom dont darunter davon waarvan cui varav heraf 再掲 うち 其中")
MEAN = _vocabulary("mean average avg moyenne moyen media mittelwert durchschnitt gemiddelde")
RANK = _vocabulary("rank ranks ranking rang rango order ordre")
ASIDE = OF_WHICH | _vocabulary("""median mean average ratio dependency subtotal médian moyen mediana
    media durchschnittsalter 平均年齢""")
SHARE = _vocabulary("""% percent percentage pct pc share prop proportion fraction rate ratio margin
    moe error density pourcentage taux porcentaje porcentagem percentual percentuale prozent anteil
    procent coverage couv couverture distribution 割合 構成比 性比""")

# Keys: times, codes and remarks.
YEAR = _vocabulary("year yr année año ano anno jahr jaar år vuosi rok год 年")
TIME = YEAR | _vocabulary("time period periodo période perioden tid month mois mes monat quarter")
CODE = _vocabulary("""id code codes index idx idxs fips pcode iso coordinate decimals sort order
    rank código codice
    cod birth naissance nacimiento geburtsjahr sumlev unnamed コード""")
REMARK = _vocabulary("flag flags status note notes footnote footnotes symbol comment comments")
DATE = _vocabulary("date dates day datum fecha data dato dia jour tag дата 日付 日期 날짜")
BATCH = _vocabulary("""batch lot lote lotto charge round shipment delivery tranche week semaine
    semana woche kw lieferung livraison entrega step period month day""")

# Doses, and the stages of their way.
DOSES = _vocabulary("""dose doses dosen dosis dosi doser impfdosen dawki davek доз дозы quantity
    qty amount delivered supply supplied received allocated allocations distributed shipped
    entregadas livrées geliefert consegnate deliveries lieferungen auslieferungen livraisons""")
RUNNING = _vocabulary("""cumulative cumulated cumul cum running accumulated cumulé cumulées
    acumulado acumuladas acumulada kumulativ kumuliert kumulierte cumulativo cumulate cumulatief
    累計 累计""")
DAILY = _vocabulary("daily weekly new day week neu täglich quotidien diario diarias giornaliere")
USED = _vocabulary("""administered given used vaccinated vaccinations administradas administrées
    aplicadas verimpft impfungen somministrate somministrazioni""")
ORDERED = _vocabulary("""ordered orders requested purchased secured contracted bestellt bestellungen
    bestellte commandées pedidas ordinate zamówione""")
DELIVERED = _vocabulary("""delivered deliveries arrived geliefert lieferungen auslieferungen livrées
    gelieferte entregadas entregues consegnate geleverd leveret dostarczone""")
RECEIVED = _vocabulary("received recibidas reçues ricevute erhalten ontvangen")
STOCK = _vocabulary("stock stocks inventory bestand")
LOST = _vocabulary("return returns returned cancelled canceled recalled expired wasted")
STAGES = (  # the same doses pass through several of these
    ORDERED,
    _vocabulary("allocated allocation allocations allotted asignadas"),
    _vocabulary("shipped sent dispatched distributed distribuidas distribuées verteilt"),
    RECEIVED,
    DELIVERED,
    STOCK,
    USED,
    LOST,
)
PACKS = _vocabulary("vial vials flacons ucd box boxes tray trays viales frascos ampoules ampulek")
BRANDS = _vocabulary("""pfizer biontech comirnaty moderna spikevax astrazeneca astra vaxzevria
    covishield janssen johnson novavax sinovac sinopharm covaxin sputnik cansino""")

# Places, measures and products.
COUNTRY = _vocabulary("country countries entity iso pays país paese")
OUTCOMES = _vocabulary("cases deaths admissions")
MEASURE = _vocabulary("""indicator indicators metric measure measures variable scenario stage
    indicateur indicador kennzahl""")
PLACE = _vocabulary("""region area place district county state province city country location name
    zone municipality canton jurisdiction geo regione provincia comunidad bundesland département""")
SURE_PLACE = PLACE - {"name"}
PRODUCT = _vocabulary("""vaccine vaccines product manufacturer brand supplier vaccin vacuna vacina
    vaccino impfstoff hersteller fabricante fornitore forn""")
PARTS = SURE_PLACE | SEX | AGE | PRODUCT  # these title the parts of a whole, which may be added
FRONT_MATTER = _vocabulary("""index contents notes metadata about cover readme definitions inhalt
    sommaire índice""")
NEUTRAL = TOTAL | PEOPLE | LINK | SEX  # these confine a count to no part of the people
KNOWN = TOTAL | MALE | FEMALE | SEX | AGE | PEOPLE | YEAR | DATE | DOSES

_BESIDE_TOTAL = LINK | PEOPLE | AGE | SEX | GROUP | DOSES | PRODUCT | {"regions", "areas"}
_PER = {"per", "pro", "por", "pour", "je"}
_BASES = {"100", "1000", "100000", "hundred", "thousand", "million", "capita"}

# For each multiplier, the phrases that state it in folded text.
_UNITS = {
    1e3: r"\bthousands\b|(\bin |\(|, |^)thousand(\)|$| persons| people)|(?<![\d,.])['’]000s?\b"
    r"|\(000s?\)|\b000s\b|(\bin|\ben|\bx|×|\()\s?1[ ,.]?000\b(?![ ,.]\d)|^1[ ,.]?000 pers|^ths\b"
    r"|milliers|\b(en miles|miles de)\b|\(miles\)|milhares|\bmil pessoas|migliaia|\btausend\b"
    r"|\btsd\b|duizend|tusental|\btys\b|\bтыс|unit_mult=3|千人|천 ?명"
    r"|_000s?\b|\bribu\b|\bv tis|\bezer\b|\bbin kisi|\b(nghin|ngan) nguoi|\btusen\b|\btuhat"
    r"|(population|people|doses) \(k\)|^thousand doses",
    1e4: "万人|萬人",
    1e5: r"\bin lakhs?\b",
    1e6: r"\bmillions\b|(\bin |\()million|\bmillones\b|milhoes|milioni|\bmio\b|\bмлн|unit_mult=6"
    r"|doses \(m\)|\(mn\)|^million (doses|people|persons)",
}
# "Per 100,000" and "rounded to thousands" name a number without making it the unit.
_NOT_A_UNIT = re.compile(r"\b(per|pour|por|pro|je|nearest|rounded|separator)\b")


@lru_cache(maxsize=65_536)
def words(text: str) -> frozenset[str]:
    """The words of a text, split at punctuation, digits and camelCase."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return frozenset(re.findall(r"(?:[^\W\d_]|\ufffd)+|\d+|%", fold(spaced)))


def is_only(text: str, vocabulary: frozenset[str], besides: Set[str] = LINK) -> bool:
    """Whether a text has a word of the vocabulary, and no others but those of `besides`."""
    said = words(text)
    other_words = said - vocabulary
    return bool(said & vocabulary) and other_words <= besides


def is_rate(text: str) -> bool:
    """True of "%" and "coverage", and of whatever is per head."""
    return bool(words(text) & SHARE) or is_per_head(text)


def is_per_head(text: str) -> bool:
    """True of "per 100" and "Pro100"."""
    said = words(text)
    return bool(said & _PER and said & _BASES)


def names_running(text: str) -> bool:
    """True of "cumulative doses" and "doses to date"."""
    return bool(words(text) & RUNNING or re.search(r"(?i)(^|[ _(])(to.date|so.far)", text))


def names_total(text: str) -> bool:
    """True of "Total North" too, but not of a lone letter."""
    return (is_total(text) and len(text) > 1) or bool(words(text) & SUM)


def is_total(text: str) -> bool:
    """True of "Total" and "All ages", but not of "All other adults"."""
    return is_only(text, TOTAL, _BESIDE_TOTAL) and fold(text) != "everyone"


def is_unknown(label: str) -> bool:
    """True of "Not stated", of "n/a", and of the "NA-NA" that two columns of ages give."""
    has_no_part = all(map(is_missing, label.split("-")))
    return has_no_part or label == "u" or bool(words(label) & UNKNOWN)


def same_text(one: str, other: str) -> bool:
    """Equal but for case, accents and spacing, or a date that a workbook has turned round."""
    if fold(one) == fold(other):
        return True
    is_iso = re.fullmatch(r"\d{4}-\d\d-\d\d", one) is not None
    return is_iso and one.split("-")[::-1] == re.split("[./-]", other)


def stated_unit(texts: list[str]) -> tuple[float, str] | None:
    """The multiplier that a title, header or note states, and the text that states it."""
    for text in texts:
        for clause in re.split(r";|\. ", fold(text)):
            for unit, pattern in _UNITS.items():
                if re.search(pattern, clause) and not _NOT_A_UNIT.search(clause):
                    return unit, text
    return None
