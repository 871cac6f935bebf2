# Written by envyvax.inputs.generate_countries.
code: "BOL"
name: "Bolivia (Plurinational State of)"
aliases: ["BO", "Bolivia"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1272000, "5-9": 1255000, "10-14": 1232000, "15-19": 1173000, "20-24": 1121000, "25-29": 1061000, "30-34": 972000, "35-39": 831000, "40-44": 713000, "45-49": 606000, "50-54": 505000, "55-59": 415000, "60-64": 329000, "65-69": 239000, "70-74": 169000, "75-79": 107000, "80-84": 52000, "85-89": 20000, "90-94": 5000, "95-99": 1000, "100+": 0}
