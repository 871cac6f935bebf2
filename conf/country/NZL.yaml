# Written by envyvax.inputs.generate_countries.
code: "NZL"
name: "New Zealand"
aliases: ["NZ"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 310000, "5-9": 324000, "10-14": 335000, "15-19": 319000, "20-24": 342000, "25-29": 378000, "30-34": 384000, "35-39": 340000, "40-44": 311000, "45-49": 323000, "50-54": 329000, "55-59": 322000, "60-64": 295000, "65-69": 251000, "70-74": 217000, "75-79": 152000, "80-84": 103000, "85-89": 57000, "90-94": 27000, "95-99": 7000, "100+": 1000}
