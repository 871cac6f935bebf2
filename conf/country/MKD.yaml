# Written by envyvax.inputs.generate_countries.
code: "MKD"
name: "North Macedonia"
aliases: ["MK"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 105000, "5-9": 116000, "10-14": 116000, "15-19": 124000, "20-24": 137000, "25-29": 152000, "30-34": 160000, "35-39": 165000, "40-44": 157000, "45-49": 147000, "50-54": 141000, "55-59": 140000, "60-64": 133000, "65-69": 116000, "70-74": 88000, "75-79": 55000, "80-84": 33000, "85-89": 15000, "90-94": 4000, "95-99": 1000, "100+": 0}
