# Written by envyvax.inputs.generate_countries.
code: "EGY"
name: "Egypt"
aliases: ["EG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 12368000, "5-9": 12859000, "10-14": 10885000, "15-19": 9645000, "20-24": 8979000, "25-29": 8655000, "30-34": 8614000, "35-39": 7916000, "40-44": 6751000, "45-49": 5560000, "50-54": 4742000, "55-59": 3971000, "60-64": 3100000, "65-69": 2241000, "70-74": 1519000, "75-79": 828000, "80-84": 402000, "85-89": 179000, "90-94": 43000, "95-99": 5000, "100+": 0}
