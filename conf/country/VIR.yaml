# Written by envyvax.inputs.generate_countries.
code: "VIR"
name: "United States Virgin Islands"
aliases: ["VI"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 6000, "5-9": 7000, "10-14": 7000, "15-19": 5000, "20-24": 5000, "25-29": 5000, "30-34": 5000, "35-39": 6000, "40-44": 6000, "45-49": 6000, "50-54": 7000, "55-59": 7000, "60-64": 7000, "65-69": 6000, "70-74": 6000, "75-79": 4000, "80-84": 2000, "85-89": 1000, "90-94": 0, "95-99": 0, "100+": 0}
