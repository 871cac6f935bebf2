# Written by envyvax.inputs.generate_countries.
code: "CHL"
name: "Chile"
aliases: ["CL"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1151000, "5-9": 1226000, "10-14": 1220000, "15-19": 1228000, "20-24": 1425000, "25-29": 1615000, "30-34": 1619000, "35-39": 1471000, "40-44": 1366000, "45-49": 1297000, "50-54": 1246000, "55-59": 1152000, "60-64": 1005000, "65-69": 832000, "70-74": 635000, "75-79": 425000, "80-84": 287000, "85-89": 176000, "90-94": 87000, "95-99": 25000, "100+": 4000}
