# Written by envyvax.inputs.generate_countries.
code: "COL"
name: "Colombia"
aliases: ["CO"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3670000, "5-9": 3687000, "10-14": 3768000, "15-19": 4102000, "20-24": 4435000, "25-29": 4532000, "30-34": 4292000, "35-39": 3921000, "40-44": 3512000, "45-49": 3102000, "50-54": 2961000, "55-59": 2770000, "60-64": 2273000, "65-69": 1722000, "70-74": 1219000, "75-79": 799000, "80-84": 464000, "85-89": 213000, "90-94": 62000, "95-99": 12000, "100+": 2000}
