# Written by envyvax.inputs.generate_countries.
code: "IND"
name: "India"
aliases: ["IN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 115307000, "5-9": 120955000, "10-14": 125306000, "15-19": 128412000, "20-24": 126174000, "25-29": 120738000, "30-34": 114080000, "35-39": 104761000, "40-44": 92168000, "45-49": 82017000, "50-54": 71084000, "55-59": 60722000, "60-64": 50089000, "65-69": 39144000, "70-74": 26136000, "75-79": 15574000, "80-84": 9060000, "85-89": 4120000, "90-94": 1380000, "95-99": 296000, "100+": 39000}
