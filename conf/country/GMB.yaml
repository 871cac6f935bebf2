# Written by envyvax.inputs.generate_countries.
code: "GMB"
name: "Gambia"
aliases: ["GM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 412000, "5-9": 389000, "10-14": 347000, "15-19": 292000, "20-24": 240000, "25-29": 199000, "30-34": 166000, "35-39": 139000, "40-44": 116000, "45-49": 96000, "50-54": 78000, "55-59": 60000, "60-64": 41000, "65-69": 26000, "70-74": 17000, "75-79": 12000, "80-84": 6000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
