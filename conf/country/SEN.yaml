# Written by envyvax.inputs.generate_countries.
code: "SEN"
name: "Senegal"
aliases: ["SN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 2571000, "5-9": 2368000, "10-14": 2109000, "15-19": 1806000, "20-24": 1524000, "25-29": 1300000, "30-34": 1135000, "35-39": 970000, "40-44": 794000, "45-49": 622000, "50-54": 481000, "55-59": 375000, "60-64": 289000, "65-69": 220000, "70-74": 151000, "75-79": 98000, "80-84": 47000, "85-89": 14000, "90-94": 2000, "95-99": 0, "100+": 0}
