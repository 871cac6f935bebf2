# Written by envyvax.inputs.generate_countries.
code: "BTN"
name: "Bhutan"
aliases: ["BT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 51000, "5-9": 61000, "10-14": 65000, "15-19": 72000, "20-24": 73000, "25-29": 81000, "30-34": 80000, "35-39": 66000, "40-44": 55000, "45-49": 41000, "50-54": 35000, "55-59": 28000, "60-64": 23000, "65-69": 18000, "70-74": 12000, "75-79": 9000, "80-84": 5000, "85-89": 2000, "90-94": 1000, "95-99": 0, "100+": 0}
