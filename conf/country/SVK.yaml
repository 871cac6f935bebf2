# Written by envyvax.inputs.generate_countries.
code: "SVK"
name: "Slovakia"
aliases: ["SK"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 289000, "5-9": 289000, "10-14": 287000, "15-19": 263000, "20-24": 282000, "25-29": 342000, "30-34": 400000, "35-39": 432000, "40-44": 452000, "45-49": 422000, "50-54": 347000, "55-59": 354000, "60-64": 350000, "65-69": 335000, "70-74": 254000, "75-79": 161000, "80-84": 105000, "85-89": 56000, "90-94": 23000, "95-99": 5000, "100+": 0}
