# Written by envyvax.inputs.generate_countries.
code: "DNK"
name: "Denmark"
aliases: ["DK"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 310000, "5-9": 301000, "10-14": 335000, "15-19": 343000, "20-24": 374000, "25-29": 405000, "30-34": 373000, "35-39": 331000, "40-44": 350000, "45-49": 392000, "50-54": 398000, "55-59": 407000, "60-64": 349000, "65-69": 321000, "70-74": 312000, "75-79": 266000, "80-84": 158000, "85-89": 84000, "90-94": 35000, "95-99": 9000, "100+": 1000}
