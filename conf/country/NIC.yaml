# Written by envyvax.inputs.generate_countries.
code: "NIC"
name: "Nicaragua"
aliases: ["NI"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 698000, "5-9": 693000, "10-14": 669000, "15-19": 650000, "20-24": 645000, "25-29": 628000, "30-34": 562000, "35-39": 484000, "40-44": 419000, "45-49": 357000, "50-54": 287000, "55-59": 226000, "60-64": 177000, "65-69": 138000, "70-74": 96000, "75-79": 62000, "80-84": 39000, "85-89": 15000, "90-94": 3000, "95-99": 0, "100+": 0}
