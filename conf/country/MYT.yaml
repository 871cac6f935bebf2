# Written by envyvax.inputs.generate_countries.
code: "MYT"
name: "Mayotte"
aliases: ["YT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 54000, "5-9": 47000, "10-14": 40000, "15-19": 31000, "20-24": 21000, "25-29": 23000, "30-34": 21000, "35-39": 18000, "40-44": 16000, "45-49": 13000, "50-54": 10000, "55-59": 8000, "60-64": 5000, "65-69": 4000, "70-74": 2000, "75-79": 1000, "80-84": 1000, "85-89": 0, "90-94": 0, "95-99": 0, "100+": 0}
