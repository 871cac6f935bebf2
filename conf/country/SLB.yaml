# Written by envyvax.inputs.generate_countries.
code: "SLB"
name: "Solomon Islands"
aliases: ["SB"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 101000, "5-9": 95000, "10-14": 83000, "15-19": 72000, "20-24": 63000, "25-29": 54000, "30-34": 47000, "35-39": 42000, "40-44": 36000, "45-49": 31000, "50-54": 26000, "55-59": 19000, "60-64": 14000, "65-69": 10000, "70-74": 7000, "75-79": 4000, "80-84": 2000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
