# Written by envyvax.inputs.generate_countries.
code: "KWT"
name: "Kuwait"
aliases: ["KW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 259000, "5-9": 331000, "10-14": 308000, "15-19": 229000, "20-24": 185000, "25-29": 149000, "30-34": 264000, "35-39": 470000, "40-44": 536000, "45-49": 517000, "50-54": 387000, "55-59": 256000, "60-64": 170000, "65-69": 99000, "70-74": 47000, "75-79": 24000, "80-84": 14000, "85-89": 4000, "90-94": 1000, "95-99": 0, "100+": 0}
