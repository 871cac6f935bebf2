# Written by envyvax.inputs.generate_countries.
code: "USA"
name: "United States of America"
aliases: ["US", "United States"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 19164000, "5-9": 20549000, "10-14": 21765000, "15-19": 22045000, "20-24": 22020000, "25-29": 22904000, "30-34": 23415000, "35-39": 22513000, "40-44": 21518000, "45-49": 20383000, "50-54": 21387000, "55-59": 21795000, "60-64": 21330000, "65-69": 18769000, "70-74": 14573000, "75-79": 10049000, "80-84": 6444000, "85-89": 3952000, "90-94": 1839000, "95-99": 492000, "100+": 90000}
