# Written by envyvax.inputs.generate_countries.
code: "JOR"
name: "Jordan"
aliases: ["JO"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1195000, "5-9": 1216000, "10-14": 1224000, "15-19": 1064000, "20-24": 995000, "25-29": 994000, "30-34": 876000, "35-39": 770000, "40-44": 669000, "45-49": 588000, "50-54": 499000, "55-59": 381000, "60-64": 262000, "65-69": 174000, "70-74": 111000, "75-79": 70000, "80-84": 41000, "85-89": 15000, "90-94": 4000, "95-99": 1000, "100+": 0}
