# Written by envyvax.inputs.generate_countries.
code: "ARG"
name: "Argentina"
aliases: ["AR"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3333000, "5-9": 3679000, "10-14": 3564000, "15-19": 3479000, "20-24": 3487000, "25-29": 3526000, "30-34": 3353000, "35-39": 3202000, "40-44": 3127000, "45-49": 2769000, "50-54": 2345000, "55-59": 2133000, "60-64": 1927000, "65-69": 1684000, "70-74": 1372000, "75-79": 1006000, "80-84": 651000, "85-89": 382000, "90-94": 187000, "95-99": 61000, "100+": 11000}
