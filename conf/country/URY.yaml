# Written by envyvax.inputs.generate_countries.
code: "URY"
name: "Uruguay"
aliases: ["UY"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 195000, "5-9": 236000, "10-14": 235000, "15-19": 243000, "20-24": 253000, "25-29": 256000, "30-34": 240000, "35-39": 221000, "40-44": 224000, "45-49": 222000, "50-54": 199000, "55-59": 197000, "60-64": 176000, "65-69": 150000, "70-74": 122000, "75-79": 98000, "80-84": 73000, "85-89": 48000, "90-94": 25000, "95-99": 10000, "100+": 3000}
