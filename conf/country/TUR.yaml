# Written by envyvax.inputs.generate_countries.
code: "TUR"
name: "Türkiye"
aliases: ["TR", "Turkey"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 6610000, "5-9": 6840000, "10-14": 6456000, "15-19": 6311000, "20-24": 6772000, "25-29": 6799000, "30-34": 6749000, "35-39": 6561000, "40-44": 6195000, "45-49": 5576000, "50-54": 5104000, "55-59": 4363000, "60-64": 3336000, "65-69": 2684000, "70-74": 1937000, "75-79": 1273000, "80-84": 759000, "85-89": 328000, "90-94": 101000, "95-99": 19000, "100+": 2000}
