# Written by envyvax.inputs.generate_countries.
code: "ISR"
name: "Israel"
aliases: ["IL"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 890000, "5-9": 855000, "10-14": 762000, "15-19": 696000, "20-24": 647000, "25-29": 595000, "30-34": 587000, "35-39": 577000, "40-44": 549000, "45-49": 515000, "50-54": 428000, "55-59": 377000, "60-64": 360000, "65-69": 333000, "70-74": 289000, "75-79": 173000, "80-84": 131000, "85-89": 81000, "90-94": 40000, "95-99": 13000, "100+": 2000}
