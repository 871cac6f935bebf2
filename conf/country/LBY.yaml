# Written by envyvax.inputs.generate_countries.
code: "LBY"
name: "Libya"
aliases: ["LY"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 614000, "5-9": 651000, "10-14": 678000, "15-19": 631000, "20-24": 560000, "25-29": 494000, "30-34": 472000, "35-39": 495000, "40-44": 522000, "45-49": 468000, "50-54": 376000, "55-59": 269000, "60-64": 180000, "65-69": 113000, "70-74": 91000, "75-79": 63000, "80-84": 37000, "85-89": 16000, "90-94": 5000, "95-99": 1000, "100+": 0}
