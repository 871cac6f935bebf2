# Written by envyvax.inputs.generate_countries.
code: "NPL"
name: "Nepal"
aliases: ["NP"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2952000, "5-9": 2927000, "10-14": 2949000, "15-19": 3222000, "20-24": 3176000, "25-29": 2765000, "30-34": 2184000, "35-39": 1866000, "40-44": 1623000, "45-49": 1404000, "50-54": 1224000, "55-59": 1044000, "60-64": 881000, "65-69": 729000, "70-74": 534000, "75-79": 327000, "80-84": 157000, "85-89": 55000, "90-94": 13000, "95-99": 2000, "100+": 0}
