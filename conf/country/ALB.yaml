# Written by envyvax.inputs.generate_countries.
code: "ALB"
name: "Albania"
aliases: ["AL"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 141000, "5-9": 160000, "10-14": 163000, "15-19": 186000, "20-24": 213000, "25-29": 234000, "30-34": 209000, "35-39": 178000, "40-44": 161000, "45-49": 167000, "50-54": 188000, "55-59": 199000, "60-64": 191000, "65-69": 153000, "70-74": 121000, "75-79": 89000, "80-84": 62000, "85-89": 27000, "90-94": 9000, "95-99": 2000, "100+": 0}
