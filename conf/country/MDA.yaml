# Written by envyvax.inputs.generate_countries.
code: "MDA"
name: "Republic of Moldova"
aliases: ["MD", "Moldova"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 202000, "5-9": 216000, "10-14": 188000, "15-19": 167000, "20-24": 168000, "25-29": 219000, "30-34": 260000, "35-39": 250000, "40-44": 208000, "45-49": 192000, "50-54": 173000, "55-59": 189000, "60-64": 212000, "65-69": 171000, "70-74": 123000, "75-79": 54000, "80-84": 41000, "85-89": 19000, "90-94": 7000, "95-99": 1000, "100+": 0}
