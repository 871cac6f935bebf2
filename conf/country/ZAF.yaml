# Written by envyvax.inputs.generate_countries.
code: "ZAF"
name: "South Africa"
aliases: ["ZA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 5813000, "5-9": 5706000, "10-14": 5511000, "15-19": 4711000, "20-24": 4641000, "25-29": 5356000, "30-34": 5708000, "35-39": 4914000, "40-44": 3559000, "45-49": 2776000, "50-54": 3109000, "55-59": 2428000, "60-64": 1614000, "65-69": 1290000, "70-74": 1002000, "75-79": 625000, "80-84": 350000, "85-89": 171000, "90-94": 82000, "95-99": 23000, "100+": 4000}
