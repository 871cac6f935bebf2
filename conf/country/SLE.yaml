# Written by envyvax.inputs.generate_countries.
code: "SLE"
name: "Sierra Leone"
aliases: ["SL"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1188000, "5-9": 1101000, "10-14": 1028000, "15-19": 923000, "20-24": 807000, "25-29": 681000, "30-34": 575000, "35-39": 483000, "40-44": 400000, "45-49": 329000, "50-54": 268000, "55-59": 213000, "60-64": 160000, "65-69": 113000, "70-74": 76000, "75-79": 47000, "80-84": 21000, "85-89": 7000, "90-94": 1000, "95-99": 0, "100+": 0}
