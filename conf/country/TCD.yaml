# Written by envyvax.inputs.generate_countries.
code: "TCD"
name: "Chad"
aliases: ["TD"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3218000, "5-9": 2711000, "10-14": 2259000, "15-19": 1842000, "20-24": 1518000, "25-29": 1238000, "30-34": 996000, "35-39": 799000, "40-44": 675000, "45-49": 574000, "50-54": 438000, "55-59": 329000, "60-64": 235000, "65-69": 160000, "70-74": 95000, "75-79": 55000, "80-84": 26000, "85-89": 9000, "90-94": 2000, "95-99": 0, "100+": 0}
