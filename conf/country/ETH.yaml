# Written by envyvax.inputs.generate_countries.
code: "ETH"
name: "Ethiopia"
aliases: ["ET"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 17798000, "5-9": 15619000, "10-14": 14649000, "15-19": 13464000, "20-24": 11852000, "25-29": 10127000, "30-34": 8428000, "35-39": 6484000, "40-44": 5322000, "45-49": 4258000, "50-54": 3556000, "55-59": 2832000, "60-64": 2119000, "65-69": 1540000, "70-74": 1093000, "75-79": 676000, "80-84": 324000, "85-89": 114000, "90-94": 26000, "95-99": 3000, "100+": 0}
