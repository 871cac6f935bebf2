# Written by envyvax.inputs.generate_countries.
code: "TGO"
name: "Togo"
aliases: ["TG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1270000, "5-9": 1157000, "10-14": 1052000, "15-19": 902000, "20-24": 771000, "25-29": 667000, "30-34": 585000, "35-39": 507000, "40-44": 434000, "45-49": 357000, "50-54": 284000, "55-59": 222000, "60-64": 168000, "65-69": 122000, "70-74": 81000, "75-79": 43000, "80-84": 17000, "85-89": 4000, "90-94": 1000, "95-99": 0, "100+": 0}
