# Written by envyvax.inputs.generate_countries.
code: "BFA"
name: "Burkina Faso"
aliases: ["BF"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3568000, "5-9": 3283000, "10-14": 2893000, "15-19": 2403000, "20-24": 1992000, "25-29": 1663000, "30-34": 1422000, "35-39": 1210000, "40-44": 977000, "45-49": 738000, "50-54": 578000, "55-59": 460000, "60-64": 351000, "65-69": 246000, "70-74": 160000, "75-79": 102000, "80-84": 42000, "85-89": 11000, "90-94": 2000, "95-99": 0, "100+": 0}
