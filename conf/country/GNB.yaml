# Written by envyvax.inputs.generate_countries.
code: "GNB"
name: "Guinea-Bissau"
aliases: ["GW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 295000, "5-9": 284000, "10-14": 257000, "15-19": 226000, "20-24": 192000, "25-29": 163000, "30-34": 143000, "35-39": 128000, "40-44": 103000, "45-49": 80000, "50-54": 56000, "55-59": 42000, "60-64": 35000, "65-69": 26000, "70-74": 16000, "75-79": 9000, "80-84": 4000, "85-89": 2000, "90-94": 0, "95-99": 0, "100+": 0}
