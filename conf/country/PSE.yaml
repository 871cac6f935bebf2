# Written by envyvax.inputs.generate_countries.
code: "PSE"
name: "State of Palestine"
aliases: ["PS", "Palestine"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 712000, "5-9": 686000, "10-14": 611000, "15-19": 537000, "20-24": 476000, "25-29": 444000, "30-34": 375000, "35-39": 296000, "40-44": 235000, "45-49": 191000, "50-54": 159000, "55-59": 131000, "60-64": 100000, "65-69": 72000, "70-74": 50000, "75-79": 31000, "80-84": 17000, "85-89": 7000, "90-94": 2000, "95-99": 0, "100+": 0}
