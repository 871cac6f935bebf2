# Written by envyvax.inputs.generate_countries.
code: "ARE"
name: "United Arab Emirates"
aliases: ["AE", "UAE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 482000, "5-9": 499000, "10-14": 437000, "15-19": 307000, "20-24": 613000, "25-29": 1177000, "30-34": 1534000, "35-39": 1459000, "40-44": 1094000, "45-49": 724000, "50-54": 466000, "55-59": 265000, "60-64": 143000, "65-69": 71000, "70-74": 36000, "75-79": 20000, "80-84": 22000, "85-89": 12000, "90-94": 3000, "95-99": 1000, "100+": 0}
