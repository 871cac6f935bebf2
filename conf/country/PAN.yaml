# Written by envyvax.inputs.generate_countries.
code: "PAN"
name: "Panama"
aliases: ["PA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 385000, "5-9": 391000, "10-14": 373000, "15-19": 358000, "20-24": 346000, "25-29": 334000, "30-34": 325000, "35-39": 308000, "40-44": 281000, "45-49": 264000, "50-54": 241000, "55-59": 207000, "60-64": 165000, "65-69": 128000, "70-74": 95000, "75-79": 67000, "80-84": 44000, "85-89": 24000, "90-94": 11000, "95-99": 3000, "100+": 1000}
