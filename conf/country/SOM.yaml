# Written by envyvax.inputs.generate_countries.
code: "SOM"
name: "Somalia"
aliases: ["SO"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3200000, "5-9": 2662000, "10-14": 2202000, "15-19": 1849000, "20-24": 1539000, "25-29": 1219000, "30-34": 941000, "35-39": 822000, "40-44": 655000, "45-49": 514000, "50-54": 418000, "55-59": 336000, "60-64": 266000, "65-69": 200000, "70-74": 128000, "75-79": 68000, "80-84": 33000, "85-89": 11000, "90-94": 2000, "95-99": 0, "100+": 0}
