# Written by envyvax.inputs.generate_countries.
code: "GNQ"
name: "Equatorial Guinea"
aliases: ["GQ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 230000, "5-9": 210000, "10-14": 194000, "15-19": 137000, "20-24": 125000, "25-29": 136000, "30-34": 142000, "35-39": 117000, "40-44": 88000, "45-49": 71000, "50-54": 55000, "55-59": 47000, "60-64": 31000, "65-69": 23000, "70-74": 14000, "75-79": 8000, "80-84": 4000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
