# Written by envyvax.inputs.generate_countries.
code: "TUN"
name: "Tunisia"
aliases: ["TN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1035000, "5-9": 1080000, "10-14": 941000, "15-19": 841000, "20-24": 801000, "25-29": 910000, "30-34": 972000, "35-39": 966000, "40-44": 881000, "45-49": 797000, "50-54": 726000, "55-59": 673000, "60-64": 560000, "65-69": 410000, "70-74": 279000, "75-79": 197000, "80-84": 117000, "85-89": 56000, "90-94": 17000, "95-99": 3000, "100+": 0}
