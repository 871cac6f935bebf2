# Written by envyvax.inputs.generate_countries.
code: "SWE"
name: "Sweden"
aliases: ["SE"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 595000, "5-9": 628000, "10-14": 631000, "15-19": 594000, "20-24": 582000, "25-29": 712000, "30-34": 757000, "35-39": 670000, "40-44": 638000, "45-49": 666000, "50-54": 668000, "55-59": 653000, "60-64": 569000, "65-69": 539000, "70-74": 544000, "75-79": 470000, "80-84": 286000, "85-89": 166000, "90-94": 77000, "95-99": 21000, "100+": 3000}
