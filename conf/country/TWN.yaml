# Written by envyvax.inputs.generate_countries.
code: "TWN"
name: "China Taiwan Province of China"
aliases: ["TW", "Taiwan"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 972000, "5-9": 1076000, "10-14": 980000, "15-19": 1139000, "20-24": 1497000, "25-29": 1663000, "30-34": 1679000, "35-39": 1939000, "40-44": 2071000, "45-49": 1796000, "50-54": 1792000, "55-59": 1798000, "60-64": 1650000, "65-69": 1433000, "70-74": 912000, "75-79": 645000, "80-84": 434000, "85-89": 240000, "90-94": 105000, "95-99": 31000, "100+": 7000}
