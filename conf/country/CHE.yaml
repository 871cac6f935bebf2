# Written by envyvax.inputs.generate_countries.
code: "CHE"
name: "Switzerland"
aliases: ["CH"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 436000, "5-9": 442000, "10-14": 431000, "15-19": 420000, "20-24": 473000, "25-29": 553000, "30-34": 620000, "35-39": 624000, "40-44": 604000, "45-49": 598000, "50-54": 650000, "55-59": 651000, "60-64": 542000, "65-69": 442000, "70-74": 401000, "75-79": 340000, "80-84": 231000, "85-89": 149000, "90-94": 67000, "95-99": 17000, "100+": 2000}
