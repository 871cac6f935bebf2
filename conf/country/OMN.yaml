# Written by envyvax.inputs.generate_countries.
code: "OMN"
name: "Oman"
aliases: ["OM"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 443000, "5-9": 434000, "10-14": 333000, "15-19": 256000, "20-24": 303000, "25-29": 518000, "30-34": 604000, "35-39": 528000, "40-44": 376000, "45-49": 248000, "50-54": 164000, "55-59": 110000, "60-64": 77000, "65-69": 55000, "70-74": 35000, "75-79": 19000, "80-84": 11000, "85-89": 5000, "90-94": 1000, "95-99": 0, "100+": 0}
