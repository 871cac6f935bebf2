# Written by envyvax.inputs.generate_countries.
code: "GHA"
name: "Ghana"
aliases: ["GH"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 4306000, "5-9": 4192000, "10-14": 3734000, "15-19": 3345000, "20-24": 2867000, "25-29": 2571000, "30-34": 2430000, "35-39": 2238000, "40-44": 1878000, "45-49": 1401000, "50-54": 1064000, "55-59": 913000, "60-64": 751000, "65-69": 505000, "70-74": 305000, "75-79": 179000, "80-84": 101000, "85-89": 41000, "90-94": 9000, "95-99": 1000, "100+": 0}
