# Written by envyvax.inputs.generate_countries.
code: "CUB"
name: "Cuba"
aliases: ["CU"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 553000, "5-9": 616000, "10-14": 610000, "15-19": 634000, "20-24": 706000, "25-29": 713000, "30-34": 817000, "35-39": 721000, "40-44": 636000, "45-49": 892000, "50-54": 983000, "55-59": 964000, "60-64": 648000, "65-69": 543000, "70-74": 453000, "75-79": 347000, "80-84": 228000, "85-89": 121000, "90-94": 54000, "95-99": 15000, "100+": 2000}
