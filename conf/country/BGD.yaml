# Written by envyvax.inputs.generate_countries.
code: "BGD"
name: "Bangladesh"
aliases: ["BD"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 14663000, "5-9": 14586000, "10-14": 15550000, "15-19": 16755000, "20-24": 16214000, "25-29": 14829000, "30-34": 13859000, "35-39": 12541000, "40-44": 10985000, "45-49": 9606000, "50-54": 8084000, "55-59": 6440000, "60-64": 5375000, "65-69": 4114000, "70-74": 2598000, "75-79": 1698000, "80-84": 939000, "85-89": 394000, "90-94": 110000, "95-99": 16000, "100+": 1000}
