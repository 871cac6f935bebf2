# Written by envyvax.inputs.generate_countries.
code: "IRN"
name: "Iran (Islamic Republic of)"
aliases: ["IR", "Iran"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 6896000, "5-9": 7542000, "10-14": 6497000, "15-19": 5697000, "20-24": 5546000, "25-29": 6834000, "30-34": 8624000, "35-39": 8830000, "40-44": 7106000, "45-49": 5583000, "50-54": 4845000, "55-59": 4002000, "60-64": 3436000, "65-69": 2670000, "70-74": 1814000, "75-79": 1044000, "80-84": 605000, "85-89": 267000, "90-94": 73000, "95-99": 11000, "100+": 1000}
