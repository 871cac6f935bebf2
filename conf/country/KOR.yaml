# Written by envyvax.inputs.generate_countries.
code: "KOR"
name: "Republic of Korea"
aliases: ["KR", "South Korea"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 1651000, "5-9": 2223000, "10-14": 2289000, "15-19": 2368000, "20-24": 3245000, "25-29": 3648000, "30-34": 3329000, "35-39": 3690000, "40-44": 3961000, "45-49": 4204000, "50-54": 4431000, "55-59": 4144000, "60-64": 4016000, "65-69": 2890000, "70-74": 2071000, "75-79": 1588000, "80-84": 1158000, "85-89": 620000, "90-94": 240000, "95-99": 53000, "100+": 8000}
