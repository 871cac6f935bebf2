# Written by envyvax.inputs.generate_countries.
code: "BEL"
name: "Belgium"
aliases: ["BE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 599000, "5-9": 655000, "10-14": 683000, "15-19": 648000, "20-24": 675000, "25-29": 736000, "30-34": 770000, "35-39": 752000, "40-44": 757000, "45-49": 750000, "50-54": 785000, "55-59": 805000, "60-64": 742000, "65-69": 640000, "70-74": 561000, "75-79": 405000, "80-84": 311000, "85-89": 214000, "90-94": 97000, "95-99": 24000, "100+": 2000}
