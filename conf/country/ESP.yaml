# Written by envyvax.inputs.generate_countries.
code: "ESP"
name: "Spain"
aliases: ["ES"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1897000, "5-9": 2271000, "10-14": 2531000, "15-19": 2467000, "20-24": 2419000, "25-29": 2534000, "30-34": 2741000, "35-39": 3144000, "40-44": 3834000, "45-49": 3958000, "50-54": 3721000, "55-59": 3463000, "60-64": 3055000, "65-69": 2522000, "70-74": 2226000, "75-79": 1817000, "80-84": 1290000, "85-89": 1004000, "90-94": 459000, "95-99": 118000, "100+": 14000}
