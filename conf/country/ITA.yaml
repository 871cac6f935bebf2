# Written by envyvax.inputs.generate_countries.
code: "ITA"
name: "Italy"
aliases: ["IT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2161000, "5-9": 2525000, "10-14": 2809000, "15-19": 2847000, "20-24": 2953000, "25-29": 3058000, "30-34": 3253000, "35-39": 3466000, "40-44": 3947000, "45-49": 4656000, "50-54": 4824000, "55-59": 4695000, "60-64": 4019000, "65-69": 3511000, "70-74": 3401000, "75-79": 2593000, "80-84": 2280000, "85-89": 1406000, "90-94": 654000, "95-99": 166000, "100+": 18000}
