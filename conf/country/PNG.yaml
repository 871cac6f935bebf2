# Written by envyvax.inputs.generate_countries.
code: "PNG"
name: "Papua New Guinea"
aliases: ["PG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1207000, "5-9": 1152000, "10-14": 1083000, "15-19": 1012000, "20-24": 928000, "25-29": 849000, "30-34": 770000, "35-39": 665000, "40-44": 567000, "45-49": 480000, "50-54": 392000, "55-59": 314000, "60-64": 222000, "65-69": 141000, "70-74": 88000, "75-79": 48000, "80-84": 22000, "85-89": 7000, "90-94": 2000, "95-99": 0, "100+": 0}
