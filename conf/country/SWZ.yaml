# Written by envyvax.inputs.generate_countries.
code: "SWZ"
name: "Eswatini"
aliases: ["SZ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 140000, "5-9": 141000, "10-14": 136000, "15-19": 123000, "20-24": 109000, "25-29": 108000, "30-34": 100000, "35-39": 84000, "40-44": 62000, "45-49": 45000, "50-54": 38000, "55-59": 32000, "60-64": 26000, "65-69": 20000, "70-74": 14000, "75-79": 8000, "80-84": 4000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
