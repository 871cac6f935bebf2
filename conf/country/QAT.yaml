# Written by envyvax.inputs.generate_countries.
code: "QAT"
name: "Qatar"
aliases: ["QA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 145000, "5-9": 151000, "10-14": 128000, "15-19": 77000, "20-24": 130000, "25-29": 338000, "30-34": 466000, "35-39": 432000, "40-44": 317000, "45-49": 209000, "50-54": 135000, "55-59": 78000, "60-64": 45000, "65-69": 21000, "70-74": 9000, "75-79": 4000, "80-84": 3000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
