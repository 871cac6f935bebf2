# Written by envyvax.inputs.generate_countries.
code: "HND"
name: "Honduras"
aliases: ["HN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1056000, "5-9": 1034000, "10-14": 1052000, "15-19": 1071000, "20-24": 1038000, "25-29": 939000, "30-34": 830000, "35-39": 742000, "40-44": 642000, "45-49": 511000, "50-54": 387000, "55-59": 303000, "60-64": 242000, "65-69": 185000, "70-74": 124000, "75-79": 68000, "80-84": 36000, "85-89": 15000, "90-94": 4000, "95-99": 1000, "100+": 0}
