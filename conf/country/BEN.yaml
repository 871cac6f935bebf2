# Written by envyvax.inputs.generate_countries.
code: "BEN"
name: "Benin"
aliases: ["BJ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2137000, "5-9": 1830000, "10-14": 1567000, "15-19": 1358000, "20-24": 1159000, "25-29": 1010000, "30-34": 848000, "35-39": 712000, "40-44": 576000, "45-49": 471000, "50-54": 387000, "55-59": 310000, "60-64": 232000, "65-69": 166000, "70-74": 109000, "75-79": 74000, "80-84": 36000, "85-89": 13000, "90-94": 3000, "95-99": 0, "100+": 0}
