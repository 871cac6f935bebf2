# Written by envyvax.inputs.generate_countries.
code: "XKX"
name: "Kosovo (under UNSC res. 1244)"
aliases: ["XK", "Kosovo"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 96000, "5-9": 125000, "10-14": 145000, "15-19": 154000, "20-24": 146000, "25-29": 128000, "30-34": 121000, "35-39": 112000, "40-44": 109000, "45-49": 107000, "50-54": 97000, "55-59": 86000, "60-64": 72000, "65-69": 57000, "70-74": 42000, "75-79": 31000, "80-84": 20000, "85-89": 9000, "90-94": 4000, "95-99": 1000, "100+": 0}
