# Written by envyvax.inputs.generate_countries.
code: "TTO"
name: "Trinidad and Tobago"
aliases: ["TT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 92000, "5-9": 100000, "10-14": 102000, "15-19": 98000, "20-24": 97000, "25-29": 106000, "30-34": 126000, "35-39": 141000, "40-44": 123000, "45-49": 103000, "50-54": 89000, "55-59": 96000, "60-64": 84000, "65-69": 67000, "70-74": 46000, "75-79": 28000, "80-84": 15000, "85-89": 8000, "90-94": 3000, "95-99": 1000, "100+": 0}
