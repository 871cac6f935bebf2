# Written by envyvax.inputs.generate_countries.
code: "CAN"
name: "Canada"
aliases: ["CA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1901000, "5-9": 2025000, "10-14": 2077000, "15-19": 2051000, "20-24": 2448000, "25-29": 2644000, "30-34": 2682000, "35-39": 2648000, "40-44": 2502000, "45-49": 2387000, "50-54": 2432000, "55-59": 2693000, "60-64": 2599000, "65-69": 2230000, "70-74": 1838000, "75-79": 1287000, "80-84": 841000, "85-89": 524000, "90-94": 258000, "95-99": 77000, "100+": 11000}
