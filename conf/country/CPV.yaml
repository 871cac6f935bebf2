# Written by envyvax.inputs.generate_countries.
code: "CPV"
name: "Cabo Verde"
aliases: ["CV", "Cape Verde"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 50000, "5-9": 52000, "10-14": 54000, "15-19": 53000, "20-24": 55000, "25-29": 59000, "30-34": 54000, "35-39": 46000, "40-44": 36000, "45-49": 28000, "50-54": 26000, "55-59": 23000, "60-64": 18000, "65-69": 12000, "70-74": 6000, "75-79": 5000, "80-84": 5000, "85-89": 3000, "90-94": 1000, "95-99": 0, "100+": 0}
