# Written by envyvax.inputs.generate_countries.
code: "CAF"
name: "Central African Republic"
aliases: ["CF"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 985000, "5-9": 860000, "10-14": 785000, "15-19": 668000, "20-24": 532000, "25-29": 379000, "30-34": 275000, "35-39": 211000, "40-44": 164000, "45-49": 136000, "50-54": 127000, "55-59": 109000, "60-64": 90000, "65-69": 66000, "70-74": 39000, "75-79": 20000, "80-84": 9000, "85-89": 3000, "90-94": 1000, "95-99": 0, "100+": 0}
