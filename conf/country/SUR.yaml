# Written by envyvax.inputs.generate_countries.
code: "SUR"
name: "Suriname"
aliases: ["SR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 54000, "5-9": 54000, "10-14": 54000, "15-19": 55000, "20-24": 53000, "25-29": 46000, "30-34": 44000, "35-39": 44000, "40-44": 38000, "45-49": 37000, "50-54": 35000, "55-59": 31000, "60-64": 24000, "65-69": 17000, "70-74": 11000, "75-79": 8000, "80-84": 5000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
