# Written by envyvax.inputs.generate_countries.
code: "DOM"
name: "Dominican Republic"
aliases: ["DO"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1015000, "5-9": 1026000, "10-14": 1000000, "15-19": 975000, "20-24": 956000, "25-29": 934000, "30-34": 858000, "35-39": 777000, "40-44": 703000, "45-49": 622000, "50-54": 550000, "55-59": 495000, "60-64": 409000, "65-69": 300000, "70-74": 202000, "75-79": 129000, "80-84": 90000, "85-89": 50000, "90-94": 19000, "95-99": 5000, "100+": 1000}
