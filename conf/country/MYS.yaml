# Written by envyvax.inputs.generate_countries.
code: "MYS"
name: "Malaysia"
aliases: ["MY"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2572000, "5-9": 2611000, "10-14": 2526000, "15-19": 2699000, "20-24": 2835000, "25-29": 2995000, "30-34": 3051000, "35-39": 2856000, "40-44": 2354000, "45-49": 1992000, "50-54": 1790000, "55-59": 1562000, "60-64": 1296000, "65-69": 983000, "70-74": 671000, "75-79": 417000, "80-84": 227000, "85-89": 96000, "90-94": 31000, "95-99": 8000, "100+": 1000}
