# Written by envyvax.inputs.generate_countries.
code: "ZWE"
name: "Zimbabwe"
aliases: ["ZW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2300000, "5-9": 2239000, "10-14": 2001000, "15-19": 1787000, "20-24": 1555000, "25-29": 1194000, "30-34": 1043000, "35-39": 1061000, "40-44": 797000, "45-49": 574000, "50-54": 385000, "55-59": 273000, "60-64": 244000, "65-69": 224000, "70-74": 154000, "75-79": 88000, "80-84": 43000, "85-89": 19000, "90-94": 8000, "95-99": 2000, "100+": 0}
