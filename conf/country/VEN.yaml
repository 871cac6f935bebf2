# Written by envyvax.inputs.generate_countries.
code: "VEN"
name: "Venezuela (Bolivarian Republic of)"
aliases: ["VE", "Venezuela"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2396000, "5-9": 2724000, "10-14": 2824000, "15-19": 2595000, "20-24": 2077000, "25-29": 1826000, "30-34": 1865000, "35-39": 1844000, "40-44": 1819000, "45-49": 1694000, "50-54": 1572000, "55-59": 1411000, "60-64": 1201000, "65-69": 910000, "70-74": 633000, "75-79": 439000, "80-84": 250000, "85-89": 97000, "90-94": 20000, "95-99": 2000, "100+": 0}
