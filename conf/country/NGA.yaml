# Written by envyvax.inputs.generate_countries.
code: "NGA"
name: "Nigeria"
aliases: ["NG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 34831000, "5-9": 30568000, "10-14": 26974000, "15-19": 22929000, "20-24": 18806000, "25-29": 15676000, "30-34": 13171000, "35-39": 11592000, "40-44": 9893000, "45-49": 7847000, "50-54": 6096000, "55-59": 4876000, "60-64": 3779000, "65-69": 2758000, "70-74": 1820000, "75-79": 1103000, "80-84": 494000, "85-89": 155000, "90-94": 30000, "95-99": 3000, "100+": 0}
