source: >-
  Pfizer, Moderna and AstraZeneca: the effectiveness against the Alpha variant that is assumed in
  the table of Lancet 398, 1825 (2021), doi:10.1016/S0140-6736(21)02276-5, which gives Moderna the
  figures of Pfizer. The 21 days to a first dose's effect are those of
  mrc-ide/sarscov2-roadmap-england. Janssen: efficacy from day 28 against moderate to critical
  disease (taken here for infection) and against severe to critical disease, in Sadoff et al.,
  N Engl J Med 384, 2187 (2021). Intervals: Lancet Gastroenterol Hepatol 6, 218 (2021), with the
  longest for AstraZeneca. Illustrative: the 7 days to a second dose's effect, Janssen's effect on
  transmission, and the ages, which follow the European licences of June 2021.
caveat: >-
  The protection of vaccines=covid19_2021 is against the variants of early 2021, and does not
  wane. The 7 days to a second dose's effect and Janssen's effect on transmission are illustrative.

products:
  Pfizer:
    names: [Pfizer/BioNTech, Pfizer-BioNTech, BioNTech/Pfizer, BioNTech, Comirnaty, Comirnaty Pfizer/BioNTech, BNT162b2, BioNTechPfizer, BNT, COM]
    ages: 12+
    first: {infection: 0.50, severe: 0.85, transmission: 0.45, delay_days: 21}
    second: {after_days: 21, infection: 0.93, severe: 0.95, transmission: 0.45, delay_days: 7}
  Moderna:
    names: [Spikevax, Spikevax (Moderna), Moderna/Lonza, mRNA-1273, MOD]
    ages: 18+
    first: {infection: 0.50, severe: 0.85, transmission: 0.45, delay_days: 21}
    second: {after_days: 28, infection: 0.93, severe: 0.95, transmission: 0.45, delay_days: 7}
  AstraZeneca:
    names: [Vaxzevria (AstraZeneca), Vaxzevria, Astra, Oxford/AstraZeneca, AstraZeneca/Oxford, Covishield, ChAdOx1, AZD1222, AZ]
    ages: 18+
    first: {infection: 0.50, severe: 0.80, transmission: 0.45, delay_days: 21}
    second: {after_days: 84, infection: 0.74, severe: 0.90, transmission: 0.45, delay_days: 7}
  Janssen:
    names: [Janssen (J&J), Johnson, Johnson & Johnson, J&J, J&J/Janssen, Janssen/J&J, Jcovden, Ad26.COV2.S, JnJ, JANSS]
    ages: 18+
    first: {infection: 0.661, severe: 0.854, transmission: 0.45, delay_days: 28}
