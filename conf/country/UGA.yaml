# Written by envyvax.inputs.generate_countries.
code: "UGA"
name: "Uganda"
aliases: ["UG"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 7690000, "5-9": 6851000, "10-14": 6181000, "15-19": 5464000, "20-24": 4662000, "25-29": 3860000, "30-34": 2956000, "35-39": 2138000, "40-44": 1621000, "45-49": 1317000, "50-54": 1047000, "55-59": 757000, "60-64": 541000, "65-69": 378000, "70-74": 230000, "75-79": 99000, "80-84": 43000, "85-89": 15000, "90-94": 4000, "95-99": 1000, "100+": 0}
