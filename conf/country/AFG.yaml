# Written by envyvax.inputs.generate_countries.
code: "AFG"
name: "Afghanistan"
aliases: ["AF"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 6491000, "5-9": 5808000, "10-14": 5115000, "15-19": 4694000, "20-24": 4033000, "25-29": 3290000, "30-34": 2513000, "35-39": 1923000, "40-44": 1593000, "45-49": 1305000, "50-54": 1023000, "55-59": 774000, "60-64": 574000, "65-69": 408000, "70-74": 280000, "75-79": 169000, "80-84": 76000, "85-89": 25000, "90-94": 5000, "95-99": 1000, "100+": 0}
